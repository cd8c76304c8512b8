CREATE TABLE "greenbar"."cache_tag" (
	"tag" text PRIMARY KEY NOT NULL,
	"count" bigint NOT NULL
);
--> statement-breakpoint
CREATE TABLE "greenbar"."delivery" (
	"job_id" uuid NOT NULL,
	"part" integer NOT NULL,
	"recipient" text NOT NULL,
	"label" text NOT NULL,
	"sent_at" timestamp with time zone,
	"error" text,
	CONSTRAINT "delivery_job_id_part_recipient_pk" PRIMARY KEY("job_id","part","recipient")
);
--> statement-breakpoint
CREATE TABLE "greenbar"."file" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"job_id" uuid NOT NULL
);
--> statement-breakpoint
CREATE TABLE "greenbar"."job" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"account_id" uuid NOT NULL,
	"schedule_id" uuid,
	"brief" jsonb NOT NULL,
	"clock" timestamp with time zone DEFAULT now() NOT NULL,
	"state" text DEFAULT 'queued' NOT NULL,
	"attempts" integer DEFAULT 0 NOT NULL,
	"error" text,
	"progress" jsonb,
	"outcome" jsonb,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL,
	"expires_at" timestamp with time zone
);
--> statement-breakpoint
CREATE TABLE "greenbar"."mail_domain" (
	"domain" text PRIMARY KEY NOT NULL
);
--> statement-breakpoint
CREATE TABLE "greenbar"."piece" (
	"file_id" uuid NOT NULL,
	"part" integer NOT NULL,
	"position" integer NOT NULL,
	"bytes" "bytea" NOT NULL,
	"last" boolean NOT NULL,
	CONSTRAINT "piece_file_id_part_position_pk" PRIMARY KEY("file_id","part","position")
);
--> statement-breakpoint
CREATE TABLE "greenbar"."run_record" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "greenbar"."run_record_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"at" timestamp with time zone DEFAULT now() NOT NULL,
	"report" text NOT NULL,
	"user" text NOT NULL,
	"format" text NOT NULL,
	"outcome" text NOT NULL,
	"milliseconds" bigint NOT NULL,
	"rows" bigint,
	"pages" bigint,
	"cached" boolean NOT NULL
);
--> statement-breakpoint
CREATE TABLE "greenbar"."schedule" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"account_id" uuid NOT NULL,
	"brief" jsonb NOT NULL,
	"when" text NOT NULL,
	"cron" text NOT NULL,
	"time_zone" text NOT NULL,
	"next_at" timestamp with time zone,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
CREATE TABLE "greenbar"."worker" (
	"id" text PRIMARY KEY NOT NULL,
	"host" text NOT NULL,
	"seen_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "greenbar"."delivery" ADD CONSTRAINT "delivery_job_id_job_id_fk" FOREIGN KEY ("job_id") REFERENCES "greenbar"."job"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "greenbar"."file" ADD CONSTRAINT "file_job_id_job_id_fk" FOREIGN KEY ("job_id") REFERENCES "greenbar"."job"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "greenbar"."job" ADD CONSTRAINT "job_account_id_account_id_fk" FOREIGN KEY ("account_id") REFERENCES "greenbar"."account"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "greenbar"."job" ADD CONSTRAINT "job_schedule_id_schedule_id_fk" FOREIGN KEY ("schedule_id") REFERENCES "greenbar"."schedule"("id") ON DELETE set null ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "greenbar"."piece" ADD CONSTRAINT "piece_file_id_file_id_fk" FOREIGN KEY ("file_id") REFERENCES "greenbar"."file"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "greenbar"."schedule" ADD CONSTRAINT "schedule_account_id_account_id_fk" FOREIGN KEY ("account_id") REFERENCES "greenbar"."account"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "file_job" ON "greenbar"."file" USING btree ("job_id");--> statement-breakpoint
CREATE INDEX "job_account" ON "greenbar"."job" USING btree ("account_id","created_at");--> statement-breakpoint
CREATE INDEX "job_schedule" ON "greenbar"."job" USING btree ("schedule_id","created_at");--> statement-breakpoint
CREATE INDEX "run_record_at" ON "greenbar"."run_record" USING btree ("at");--> statement-breakpoint
CREATE INDEX "schedule_next_at" ON "greenbar"."schedule" USING btree ("next_at");