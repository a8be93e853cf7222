start: 2023-04-01
end: 2024-03-31
prepared: {by: Example Textiles Thailand, role: Weaving supervisor, date: 2024-04-22}
approved: {by: Example Textiles Thailand, role: Plant manager, date: 2024-04-26}
