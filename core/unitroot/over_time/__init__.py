"""A series over time: a test on each of its windows, and a monitor of its later values."""
