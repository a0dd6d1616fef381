// Joins the parts of the page, and asks for an API key if the service wants one.

import { call, events, hasKey, setKey } from "./api.js";
import { readAgain, setUpData } from "./data.js";
import { byId } from "./dom.js";
import { listJobs, setUpJobs } from "./jobs.js";
import { setUpSeries, showSeries } from "./series.js";
import { offerTests, setUpStudy } from "./study.js";

function askForKey(message) {
  byId("key-form").hidden = false;
  byId("key-status").textContent = message;
}

function load() {
  offerTests();
  listJobs();
  readAgain();
}

events.addEventListener("unauthorized", () => {
  askForKey(hasKey() ? "The service does not know that key." : "This service needs an API key.");
});
byId("key-form").addEventListener("submit", (event) => {
  event.preventDefault();
  setKey(byId("key").value.trim());
  load();
  call("v1/tests").then(
    () => askForKey("The key works. It is kept until this tab closes."),
    (error) => error.code === "unauthorized" || askForKey(error.message),
  );
});
if (hasKey()) askForKey("A key is in use in this tab.");

setUpData(showSeries);
setUpSeries();
setUpStudy();
setUpJobs();
load();
