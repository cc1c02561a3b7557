"""The book that ships with the package: where it is, copying it, and its figures."""
