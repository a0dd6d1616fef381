"""The tests, one module each, and the engine that runs them."""
