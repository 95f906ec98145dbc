"""The linear equations of a ship that bends in waves, and the loads at its cuts."""
