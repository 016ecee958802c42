"""The surface: labels and Fractions in, labels and Fractions out."""
