"""Tables in XML and HTML."""
