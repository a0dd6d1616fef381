"""What a test is, and its null distribution: tables, the bootstrap and the root interval."""
