"""What every route needs: bodies, errors, limits, access and metrics. It knows no feature."""
