"""The Bayesian forecast of one ship's wastage.

`fit` is the entry point: a ship's history goes in, and joint draws of every part's loss come out.
`constants` holds every assumed number. The other modules follow the sections of docs/theory.md:

1. `curves`, `repairs`: the laws, and the time for which steel has been exposed.
2. `structure`, `hierarchy`: the tree from the ship down to her groups of members.
3. `prior`: the ship about her fleet table.
4. `data`, `campaigns`: the gaugings, and what those of one campaign share. `model` holds 1 to 4.
5. `members`: a member about its group.
6. `families`: the preliminary mixed model.
7. `summaries`, `likelihood`, `particles`, `inference`: the fit.
8. `other_ships`: what her sisters and the fleet add.
9. `coating`: what grades do.
10. `sampling`, `group_draws`, `piece_posteriors`, `cohorts`, `known`, `prediction`: the draws.
11. `diagnostics`: what the user is told.
"""
