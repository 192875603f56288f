"""What to try next: short bursts, a plain chain, or the hybrid."""
