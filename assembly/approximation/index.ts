// Quadrature, splines and transforms.
