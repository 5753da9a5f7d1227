"""The three-phase model fitted to a fleet's own gaugings, as ClassNK did to its register's."""
