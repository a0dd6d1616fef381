// Joins the parts of the page, and asks for an API key if the service wants one.

import { listJobs, setUpJobs } from "./jobs/list.js";
import { offerTests, setUpStudy } from "./jobs/study.js";
import { call, events, hasKey, setKey } from "./kit/api.js";
import { byId } from "./kit/dom.js";
import { readIfUnread, setUpData } from "./series/data.js";
import { setUpViews, showAgain, showFile } from "./series/views.js";

function askForKey(message) {
  byId("key-form").hidden = false;
  byId("key-status").textContent = message;
}

function load() {
  offerTests();
  listJobs();
  showAgain();
  readIfUnread();
}

events.addEventListener("unauthorized", () => {
  askForKey(hasKey() ? "The service does not know that key." : "This service needs an API key.");
});
events.addEventListener("retry", load);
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

setUpData(showFile);
setUpViews();
setUpStudy();
setUpJobs();
load();
