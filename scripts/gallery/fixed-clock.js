// Sets the clock of the process that imports it to PICTURE_TIME, where it shows the same minute for over an hour.
import { mock } from "node:test";

mock.timers.enable({ apis: ["Date"], now: new Date(process.env.PICTURE_TIME) });
// It must not stand quite still: a page that waits for its report asks again only if its time has changed.
setInterval(() => mock.timers.tick(1), 100).unref();
