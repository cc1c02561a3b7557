"""What makes it a book: the claims, the exercises, our own studies, the site and the command."""
