// Accuracy runs real tools under "retry --classify" against loopback servers that fail on purpose,
// and prints the figures of docs/catalogue.md. Run it with "make accuracy".
//
// Usage:
//
//	accuracy -retry PATH [-quick] [-unseen] [-jobs N] [-save FILE] [TOOL...]
//
// It exits with 1 if a case did not finish, if retry gave up on a temporary fault, or if it stopped too few of the permanent
// failures. With -quick it also does so if a tool is missing. With -unseen it runs other tools, and sets no limits for them.
package main
