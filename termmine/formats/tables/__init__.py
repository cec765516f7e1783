"""Tables and lists, and the columns in them."""
