"""What a group of series is: look at each member, apply the remedies, test, give one finding."""
