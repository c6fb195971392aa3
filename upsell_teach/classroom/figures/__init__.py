"""How the book's figures look, and the plotting detail that its cells leave out."""
