"""The Bayesian forecast of one ship's wastage. docs/forecast.md describes the model.

The modules, in reading order:

- `fit` is the entry point: a ship's history goes in, and joint draws of every part's loss come out.
- `structure` sorts her parts into groups, compartments and kinds of space.
- `curves` holds the curves that a part's loss may follow.
- `grid` holds the discrete states, and the probability of a child's state given its parent's.
- `hyperparameters` holds the assumed scatter between ships, spaces and members.
- `data` turns each gauging into an observed loss with a variance.
- `repairs` turns renewals, recoatings and coating grades into timelines and evidence.
- `prior` scales the model so that it reproduces the fleet tables.
- `likelihood` fits every curve to the gaugings of each piece of steel.
- `hierarchy` sums the evidence up the tree, and draws states down it.
- `inference` runs these steps and estimates the scatter, which gives the posterior.
- `prediction` draws every part from the posterior, and projects its loss over age.
- `diagnostics` tells the user what the fit rests on.
"""
