"""Spectra and storey forces for ETABS, SAP2000 and STAAD."""
