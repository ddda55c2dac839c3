"""Short proofs about the cube, each for one kind of system."""
