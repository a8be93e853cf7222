"""The container of a sealed revision: bag, signature and seal.json. It knows no page and no calculation."""
