"""Ground motion with no building: records, spectra and one oscillator."""
