"""The elastic ship in regular waves."""
