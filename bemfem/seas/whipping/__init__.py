"""The elastic ship in time: blows, steep waves and slamming."""
