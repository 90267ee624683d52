/** The way in: finds the packages of a program and takes them through every stage of the front end. */
package ual.frontend.load;
