"""Reading users' files as text. Typing and judging the values is left to the SQL models."""
