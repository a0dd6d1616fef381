"""The OpenAPI document: its shape, its examples of answers, and the names that it explains."""
