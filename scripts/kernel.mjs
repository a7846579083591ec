// Compiles the packed kernel.
