select id, account, booked, customer, memo, net, gross from ledger where id <= :rows order by id
