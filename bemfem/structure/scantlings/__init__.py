"""A girder from its plates: section properties, and sections that give way."""
