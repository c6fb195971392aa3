format: jb-book
root: book/index
parts:
  - caption: The course
    numbered: 1
    chapters:
      - file: book/01-empty-seats
      - file: book/02-how-customers-choose
      - file: book/03-selling-the-tickets
      - file: book/04-what-a-booking-reveals
      - file: book/05-the-cost-of-forgetting
      - file: book/06-pricing-the-upsells
      - file: book/07-what-the-data-is-worth
      - file: book/08-groups
      - file: book/09-replication
      - file: book/10-booking-log
  - caption: Beyond the paper
    numbered: 1
    chapters:
      - file: book/11-real-passengers
      - file: book/12-the-data-again
      - file: book/13-other-tastes
      - file: book/14-overbooking
  - caption: Practice
    chapters:
      - file: book/game
      - glob: book/exercises/*
  - caption: Appendices
    chapters:
      - file: book/notation
      - file: book/glossary
      - file: book/api
      - file: book/commands
      - file: book/references
      - file: book/teaching
