"""The records of a ship: her description, her surveys and her repairs.

`history` joins them into one consistent whole, and `gaugings` takes the mean of her readings
at each place in each campaign.
"""
