CREATE TABLE "greenbar"."favourite" (
	"account_id" uuid NOT NULL,
	"report" text NOT NULL,
	CONSTRAINT "favourite_account_id_report_pk" PRIMARY KEY("account_id","report")
);
--> statement-breakpoint
CREATE TABLE "greenbar"."recent_run" (
	"account_id" uuid NOT NULL,
	"report" text NOT NULL,
	"query" text NOT NULL,
	"at" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "recent_run_account_id_report_pk" PRIMARY KEY("account_id","report")
);
--> statement-breakpoint
CREATE TABLE "greenbar"."saved_parameters" (
	"account_id" uuid NOT NULL,
	"report" text NOT NULL,
	"name" text NOT NULL,
	"query" text NOT NULL,
	CONSTRAINT "saved_parameters_account_id_report_name_pk" PRIMARY KEY("account_id","report","name")
);
--> statement-breakpoint
ALTER TABLE "greenbar"."account" ADD COLUMN "locale" text;--> statement-breakpoint
ALTER TABLE "greenbar"."account" ADD COLUMN "time_zone" text;--> statement-breakpoint
ALTER TABLE "greenbar"."account" ADD COLUMN "theme" text;--> statement-breakpoint
ALTER TABLE "greenbar"."favourite" ADD CONSTRAINT "favourite_account_id_account_id_fk" FOREIGN KEY ("account_id") REFERENCES "greenbar"."account"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "greenbar"."recent_run" ADD CONSTRAINT "recent_run_account_id_account_id_fk" FOREIGN KEY ("account_id") REFERENCES "greenbar"."account"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "greenbar"."saved_parameters" ADD CONSTRAINT "saved_parameters_account_id_account_id_fk" FOREIGN KEY ("account_id") REFERENCES "greenbar"."account"("id") ON DELETE cascade ON UPDATE no action;