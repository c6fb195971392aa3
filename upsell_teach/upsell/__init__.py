"""The upsell horizon: from bookings to classes, prices and revenue."""
