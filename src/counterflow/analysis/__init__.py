"""Statistics on datasets: xarray in, xarray out, with no plotting and no files."""
