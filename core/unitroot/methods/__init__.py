"""One module a test. The catalogue finds each `Spec` here that gives `test` a default."""
