"""What vibrates. It knows nothing of water."""
