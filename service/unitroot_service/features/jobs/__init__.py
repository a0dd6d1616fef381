"""Work too long to wait for: kept in Redis, cut into chunks and run by workers."""
