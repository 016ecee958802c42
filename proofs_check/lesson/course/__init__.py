"""A course on the paper. Its words are in chapters/; its numbers, statements and proof lines come from the code."""
