"""The sampler for Optuna."""
