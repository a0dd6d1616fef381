"""The former name of `allocator`."""

from unitroot.data.allocator import keep_freed_memory

__all__ = ["keep_freed_memory"]
