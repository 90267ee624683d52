/**
 * Chooses how values and objects are stored, and rewrites the program in those terms.
 *
 * <p>First a plan is made. {@code Families} groups the allocation sites that must share a layout, {@code Frequencies}
 * bounds how often each runs, and {@code Lifetimes} finds what may be alive when it does. From those, {@code MemberPlanner}
 * decides what each family's objects hold, {@code Placement} where they go, and {@code ObjectLayout} the address of each
 * part. Then {@code Translator} rewrites each function, and {@code ShadowStack} shows the collector its roots.
 */
package ual.ir.represent;
