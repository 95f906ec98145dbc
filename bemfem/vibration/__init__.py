"""The ship vibrating in still water: modes, resonance and forced response."""
