"""An analysis's advice as stored data, which can be applied to a series and undone."""
