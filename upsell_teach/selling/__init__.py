"""The selling period: which products to offer, and the bookings that result."""
