"""What sections 1, 2 and 9 state.

The labels are in English, French, Spanish and German: model-supplied, and unchecked but for the sheets tried.
"""
