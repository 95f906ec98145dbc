"""The added mass of a struck ship."""
