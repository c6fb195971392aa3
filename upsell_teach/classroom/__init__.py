"""What the book and a class need: explorers, figures, exercise checks and the game."""
