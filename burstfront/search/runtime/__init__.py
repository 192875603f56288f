"""What numba needs: compiling, structs, random numbers and exact arithmetic."""
