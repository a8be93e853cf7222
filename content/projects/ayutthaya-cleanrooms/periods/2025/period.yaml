start: 2025-01-01
end: 2025-12-31

invoices:
  - parameter: EG_PJ
    total: 28992 MWh   # from the engine operator's yearly statement
