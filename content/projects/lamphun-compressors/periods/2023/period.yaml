start: 2023-07-01
end: 2023-12-31
prepared: {by: Example Devices Thailand, role: Utilities engineer, date: 2024-01-22}
approved: {by: Example Devices Thailand, role: Plant manager, date: 2024-01-29}
