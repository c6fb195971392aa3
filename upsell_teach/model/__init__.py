"""What customers do: the market, the logit model and the response to an upsell offer."""
