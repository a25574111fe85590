"""What a toothed part has besides its teeth: a bore, spokes, holes, an outside."""
