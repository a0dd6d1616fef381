"""Groups of options that several tests share, each with the computation it controls."""
