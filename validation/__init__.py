"""Long statistical checks of the product, run as commands."""
