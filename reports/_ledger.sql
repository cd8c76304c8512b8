-- The postings behind the profit and loss statement: actual, budget and last year, by account.
-- The demo has no general ledger, so sales come from its orders, and overheads from monthly rates.
with account (code, parent, name, monthly) as (
  values
    ('4000', null, 'Revenue', null),
    ('4100', '4000', 'Drinks', null),
    ('4110', '4100', 'Coffee', null),
    ('4120', '4100', 'Tea', null),
    ('4200', '4000', 'Pantry', null),
    ('4210', '4200', 'Oil and vinegar', null),
    ('4220', '4200', 'Spices', null),
    ('4230', '4200', 'Preserves', null),
    ('4240', '4200', 'Chocolate', null),
    ('5000', null, 'Cost of sales', null),
    ('5100', '5000', 'Goods', null),
    ('5200', '5000', 'Freight', 6900),
    ('6000', null, 'Overheads', null),
    ('6100', '6000', 'Staff', null),
    ('6110', '6100', 'Wages', 41000),
    ('6120', '6100', 'Social security', 8200),
    ('6200', '6000', 'Premises', null),
    ('6210', '6200', 'Rent', 9500),
    ('6220', '6200', 'Energy', 2600),
    ('6300', '6000', 'Marketing', 7300)
),
sale as (
  select o.placed_at::date as day, p.category, l.amount, l.quantity * p.cost as cost
  from order_line l
  join product p on p.id = l.product_id
  join sales_order o on o.id = l.order_id
),
posting (code, day, amount) as (
  select a.code, s.day, s.amount from sale s join account a on a.name = s.category
  union all
  select '5100', day, cost from sale
  union all
  select a.code, month::date, a.monthly * (100 + a.code::int % 13 * (extract(year from month)::int - 2024)) / 100
  from account a, generate_series(date '2024-01-01', date '2025-12-01', interval '1 month') month
  where a.monthly is not null
),
entry (code, scenario, day, amount) as (
  select code, 'actual', day, amount from posting
  union all
  select code, 'last year', (day + interval '1 year')::date, amount from posting
  union all
  select code, 'budget', (day + interval '1 year')::date, round(amount * 1.06) from posting
)
select
  a.code, a.parent, a.name, e.scenario,
  date_trunc('month', coalesce(e.day, :period.from::date))::date as month,
  coalesce(sum(e.amount), 0) as amount
from account a
left join entry e on e.code = a.code and e.day between :period.from::date and :period.to::date
group by a.code, a.parent, a.name, e.scenario, month
order by a.code, e.scenario, month;
