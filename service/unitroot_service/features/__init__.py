"""What the service offers. Each folder has its routes, and none imports another."""
