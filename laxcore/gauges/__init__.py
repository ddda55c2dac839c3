"""Gauge transformations, L → G₁ L G⁻¹: applying one, and finding that between two pairs."""
