"""Raw HTTP replies, kept in a cache or in a recording."""
