"""The search for scikit-learn."""
