-- What each product earned in a period, best first.
select
  p.category,
  p.name as product,
  sum(l.quantity) as units,
  sum(l.amount) as revenue,
  sum(l.amount - l.quantity * p.cost) as margin
from order_line l
join product p on p.id = l.product_id
join sales_order o on o.id = l.order_id
where o.placed_at >= :period.from and o.placed_at < :period.until
group by p.id
order by margin desc, p.id;
