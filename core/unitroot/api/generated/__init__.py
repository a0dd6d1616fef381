"""The public functions, as `python -m unitroot.build_functions` writes them."""
