"""A package, so that benchmarks/review.py finds this folder and not itself."""
