"""Tables of null distributions: which answer for a procedure, and how they are made."""
