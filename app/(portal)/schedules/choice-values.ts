// The values of the options that stand for no recurrence and for no figure. schedule-form.css names them too.

/** The time is typed, in words or as cron. */
export const TYPED = "typed";

/** There is no threshold. It is not the empty value, which stands for a choice that is yet to be made. */
export const ALWAYS = "always";
